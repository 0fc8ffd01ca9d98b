#include "formats/format.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "formats/foreign.h"
#include "formats/market.h"
#include "formats/npy.h"
#include "formats/rel.h"

#include <string.h>

/* By the first `length` characters of the path. */
static Format named_by(const char *path, size_t length)
{
    static const struct {
        const char *ending;
        Format format;
    } known[] = {{".grm.bin", FORMAT_GRM}, {".rel.bin", FORMAT_REL_BINARY},
                 {".rel", FORMAT_REL},     {".bed", FORMAT_BED},
                 {".npy", FORMAT_NPY},     {".bin", FORMAT_RAW},
                 {".raw", FORMAT_RAW},     {".mtx", FORMAT_MARKET},
                 {".csv", FORMAT_CSV},     {".tsv", FORMAT_TSV}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (path_ends_with(path, length, known[i].ending))
            return known[i].format;
    return FORMAT_UNKNOWN;
}

Format format_named(const char *path)
{
    return named_by(path, strlen(path));
}

bool format_is_table(Format format)
{
    return format == FORMAT_CSV || format == FORMAT_TSV;
}

bool format_is_text(Format format)
{
    return format_is_table(format) || format == FORMAT_MARKET || format == FORMAT_REL;
}

bool format_is_packed(Format format)
{
    return format == FORMAT_GRM || format == FORMAT_REL || format == FORMAT_REL_BINARY;
}

char *format_companion(const char *path, const char *ending)
{
    size_t length = path_without_gzip(path);
    if (path_ends_with(path, length, ".bed") || path_ends_with(path, length, ".bin"))
        length -= strlen(".bin");
    return string_format("%.*s%s", (int)length, path, ending);
}

char *format_factor_mark(const char *path)
{
    return string_format("%.*s.factor", (int)path_without_gzip(path), path);
}

/* Numbers in binary are almost never all printable, unless each is one byte. Those count as text
 * only if most are characters of a number. */
static bool reads_as_text(const Stream *stream, bool has_mark, int64_t element_bytes)
{
    int64_t numeric = 0, beyond_ascii = 0, all = stream->end - stream->at;
    for (const char *c = stream->at; c < stream->end; c++) {
        if ((unsigned char)*c < ' ' && *c != '\t' && *c != '\n')
            return false;
        numeric += strchr("0123456789+-.,;eE \t\n", *c) != NULL;
        beyond_ascii += (unsigned char)*c > '~';
    }
    const char *separator = strpbrk(stream->at, ",; \t\n");
    return stream->failure.status == STATUS_DONE && (stream->encoding == UTF8 || has_mark) &&
           strpbrk(stream->at, "0123456789") && separator && separator + 1 < stream->end &&
           8 * beyond_ascii < all && (element_bytes != 1 || 2 * numeric > all);
}

/* A .raw file may be PLINK's text. But text is not read if the user has said that it is binary. */
static bool detect_text(const TextFile *file, const char *start, int64_t element_bytes,
                        Format *format, Error *error)
{
    Stream stream;
    stream_open(file, &stream);
    bool has_mark = encoding_of(start, 2) != UTF8;
    bool is_text = *format != FORMAT_RAW || reads_as_text(&stream, has_mark, element_bytes);
    bool contradicts = is_text && *format == FORMAT_RAW && element_bytes > 0;
    if (is_text)
        *format =
            market_has_banner(&stream) ? FORMAT_MARKET
            : *format == FORMAT_RAW || (*format == FORMAT_REL && !rel_starts_triangle(&stream))
                ? FORMAT_CSV
                : *format;
    else if (stream.failure.status == STATUS_USAGE)
        stream.failure.status = STATUS_DONE;
    return stream_close(&stream, true, error) &&
           (!contradicts || fail(error, STATUS_USAGE,
                                 "%s is text, and --dtype describes raw binary\n"
                                 "leave --dtype out; --type sets the precision of the work",
                                 file->path));
}

bool format_detect(const TextFile *file, int64_t element_bytes, Format *format, Error *error)
{
    char start[SIGNATURE_BYTES + 1] = "";
    size_t bytes = (size_t)min(SIGNATURE_BYTES, file->size);
    if (!descriptor_read(file->descriptor, start, bytes, 0))
        return fail_errno(error, "read", file->path);
    if (file->on_read)
        file->on_read(file->user, (int64_t)bytes);
    *format =
        npy_has_magic(start) ? FORMAT_NPY : named_by(file->path, path_without_gzip(file->path));
    if (*format == FORMAT_BED && element_bytes == 0)
        return true;
    const bool is_binary =
        *format == FORMAT_RAW || *format == FORMAT_GRM || *format == FORMAT_REL_BINARY;
    if (!foreign_check_binary(file->path, start, is_binary, error))
        return false;
    if (*format == FORMAT_GRM || *format == FORMAT_REL_BINARY)
        return true;
    if (*format == FORMAT_BED || (*format == FORMAT_REL && element_bytes > 0))
        *format = FORMAT_UNKNOWN;
    if (*format == FORMAT_UNKNOWN)
        *format = element_bytes > 0 ? FORMAT_RAW : FORMAT_CSV;
    return *format == FORMAT_NPY || detect_text(file, start, element_bytes, format, error);
}
