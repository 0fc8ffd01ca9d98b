#include "formats/format.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"
#include "formats/market.h"

#include <string.h>
#include <strings.h>

Format format_named(const char *path)
{
    static const struct {
        const char *extension;
        Format format;
    } known[] = {{".npy", FORMAT_NPY},    {".bin", FORMAT_RAW}, {".raw", FORMAT_RAW},
                 {".mtx", FORMAT_MARKET}, {".csv", FORMAT_CSV}, {".tsv", FORMAT_TSV}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT_OF(known); i++)
        if (strcasecmp(extension, known[i].extension) == 0)
            return known[i].format;
    return FORMAT_UNKNOWN;
}

bool format_is_text(Format format)
{
    return format == FORMAT_MARKET || format == FORMAT_CSV || format == FORMAT_TSV;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool refuse_containers(const char *path, const char *start, Error *error)
{
    static const char unpack[] = "decompress it first",
                      export[] = "export the matrix as .npy or CSV";
    static const struct {
        const char *start, *name, *remedy;
    } known[] = {{"PK\3\4", "a zip archive, such as .npz or .xlsx", export},
                 {"\x1F\x8B", "compressed with gzip", unpack},
                 {"BZh91AY", "compressed with bzip2", unpack},
                 {"\3757zXZ", "compressed with xz", unpack},
                 {"\x28\xB5\x2F\xFD", "compressed with zstd", unpack},
                 {"\x89HDF", "an HDF5 file", export},
                 {"MATLAB 5", "a MATLAB file", export},
                 {"MATLAB 7", "a MATLAB file", export},
                 {"\xD0\xCF\x11\xE0", "an Excel workbook", export}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (starts_with(start, known[i].start))
            return fail(error, STATUS_USAGE, "%s is %s\n%s", path, known[i].name, known[i].remedy);
    return true;
}

bool format_detect(const TextFile *file, bool typed, Format *format, Error *error)
{
    char start[9] = "";
    size_t bytes = (size_t)min(sizeof start - 1, file->size);
    if (!descriptor_read(file->descriptor, start, bytes, 0))
        return fail_errno(error, "read", file->path);
    if (file->on_read)
        file->on_read(file->user, (int64_t)bytes);
    *format = starts_with(start, "\x93NUMPY") ? FORMAT_NPY : format_named(file->path);
    if (*format == FORMAT_UNKNOWN)
        *format = typed ? FORMAT_RAW : FORMAT_CSV;
    if (*format == FORMAT_RAW)
        return true;
    if (!refuse_containers(file->path, start, error))
        return false;
    if (*format == FORMAT_NPY)
        return true;
    Stream stream;
    stream_open(file, &stream);
    *format = market_has_banner(&stream) ? FORMAT_MARKET : *format;
    return stream_close(&stream, true, error);
}
