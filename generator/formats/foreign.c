#include "formats/foreign.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *mark, *name, *remedy;
} Foreign;

static const char unpack[] = "decompress it first", save[] = "export the matrix as .npy or CSV",
                  genotypes[] = "export the genotypes as a table, with a row for each sample",
                  square[] = "write the whole matrix, as `plink2 --make-rel square` does";

static const Foreign signatures[] = {
    {"PK\3\4", "a zip archive, such as .npz or .xlsx", save},
    {"\x1F\x8B", "compressed with gzip", unpack},
    {"BZh91AY", "compressed with bzip2", unpack},
    {"\3757zXZ", "compressed with xz", unpack},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", unpack},
    {"\x89HDF", "an HDF5 file", save},
    {"MATLAB 5", "a MATLAB file", save},
    {"MATLAB 7", "a MATLAB file", save},
    {"Octave-1-", "in Octave's binary format", save},
    {"ARMA_MAT_BIN", "in Armadillo's binary format", save},
    {"ARMA_CUB_", "an Armadillo cube", save},
    {"ARMA_SPM_", "an Armadillo sparse matrix", save},
    {"\xD0\xCF\x11\xE0", "an Excel workbook", save},
    {"ARROW1", "an Arrow file", save},
    {"PAR1\x15", "a Parquet file", save},
    {"\x6C\x1B\x01", "a PLINK .bed file of genotypes", genotypes},
    {"\x6C\x1B\x10", "a PLINK .pgen file of genotypes", genotypes},
};

static const Foreign endings[] = {
    {".grm.bin", "GCTA's packed triangle of relationships", square},
    {".grm.N.bin", "GCTA's packed triangle of counts", square},
    {".grm.sp", "GCTA's sparse list of relationships", square},
    {".grm", "GCTA's list of relationships, a pair on each line", square},
    {".bim", "PLINK's list of variants", genotypes},
    {".fam", "PLINK's list of samples", genotypes},
    {".ped", "PLINK's text of alleles", genotypes},
};

/* A space in a mark stands for a space or a tab. */
static const Foreign openings[] = {
    {"version https://git-lfs", "a Git LFS pointer, and not the data",
     "fetch the data with `git lfs pull`"},
    {"/annex/objects/", "a git-annex pointer, and not the data",
     "fetch the data with `git annex get`"},
    {"<!DOCTYPE", "a web page or XML", save},
    {"<html", "a web page", save},
    {"<?xml", "XML", save},
    {"##fileformat=VCF", "a VCF file of genotypes", genotypes},
};

enum { PLINK_LABEL_COLUMNS = 6 };

static const Foreign labelled[] = {
    {"FID IID PAT MAT SEX PHENOTYPE", "PLINK's .raw text, whose first columns are no genotypes",
     "give --drop 1-6"},
    {"CHR SNP (C)M POS COUNTED ALT", "PLINK's .traw text, whose first columns are no genotypes",
     "give --drop 1-6"},
};

static bool refuse(const char *path, const Foreign *kind, Error *error)
{
    return fail(error, STATUS_USAGE, "%s is %s\n%s", path, kind->name, kind->remedy);
}

static bool starts_with(const char *text, const char *mark)
{
    for (; *mark && (*text == *mark || (*mark == ' ' && *text == '\t')); mark++)
        text++;
    return !*mark;
}

static bool ends_with(const char *text, const char *mark)
{
    return strlen(text) >= strlen(mark) &&
           strcasecmp(text + strlen(text) - strlen(mark), mark) == 0;
}

bool foreign_check_binary(const char *path, const char *start, bool named_raw, Error *error)
{
    enum { LONG_SIGNATURE = 6 };
    for (const Foreign *it = signatures; it < signatures + COUNT_OF(signatures); it++)
        if (starts_with(start, it->mark) && (!named_raw || strlen(it->mark) >= LONG_SIGNATURE))
            return refuse(path, it, error);
    for (const Foreign *it = endings; it < endings + COUNT_OF(endings); it++)
        if (ends_with(path, it->mark))
            return refuse(path, it, error);
    return true;
}

/* Octave describes each variable in comments. Only these types are then written row by row. */
static bool is_plain_type(const char *type)
{
    type += starts_with(type, "global ") ? strlen("global ") : 0;
    type += starts_with(type, "float ") ? strlen("float ") : 0;
    return starts_with(type, "matrix\n") || starts_with(type, "scalar\n");
}

static void read_octave_size(const char *line, Stated *stated)
{
    if (starts_with(line, "# rows: "))
        stated->rows = strtoll(line + strlen("# rows: "), NULL, 10);
    if (starts_with(line, "# columns: ")) {
        stated->columns = strtoll(line + strlen("# columns: "), NULL, 10);
        stated->has_size = true;
    }
}

static bool check_octave(Stream *stream, Stated *stated, Error *error)
{
    static const char remedy[] = "save one full matrix, as with `save -ascii -double FILE A`";
    const char *path = stream->file->path;
    int64_t variables = 0;
    for (bool after_name = false; stream_look(stream); stream_skip_line(stream)) {
        bool is_type = after_name && starts_with(stream->at, "# type: ");
        if (is_type && ++variables > 1)
            return fail_at(error, path, stream->line,
                           "Octave has saved several variables in this file\n%s", remedy);
        if ((is_type && !is_plain_type(stream->at + strlen("# type: "))) ||
            (variables && starts_with(stream->at, "# ndims: ")))
            return fail_at(error, path, stream->line,
                           "Octave does not write this variable row by row (%.*s)\n%s",
                           (int)strcspn(stream->at + 2, "\n"), stream->at + 2, remedy);
        after_name = starts_with(stream->at, "# name: ");
        if (variables > 0)
            read_octave_size(stream->at, stated);
    }
    stated->is_bare = variables > 0;
    return true;
}

static bool check_opening(Stream *stream, bool selects, Stated *stated, Error *error)
{
    const char *start = stream->at + strspn(stream->at, " \t\n");
    for (const Foreign *it = openings; it < openings + COUNT_OF(openings); it++)
        if (starts_with(start, it->mark))
            return refuse(stream->file->path, it, error);
    for (const Foreign *it = labelled; it < labelled + COUNT_OF(labelled); it++) {
        if (!starts_with(start, it->mark))
            continue;
        stated->label_columns = PLINK_LABEL_COLUMNS;
        return selects || refuse(stream->file->path, it, error);
    }
    const char *name = strstr(stream->at, "# name: ");
    return !(name && strstr(name, "\n# type: ")) || check_octave(stream, stated, error);
}

/* Armadillo's first line names the type, and its second gives the size. */
static Stated read_armadillo_size(Stream *stream)
{
    Stated stated = {.is_bare = true, .has_size = true};
    char *end = NULL;
    stream_skip_line(stream);
    stream_look(stream);
    stated.rows = strtoll(stream->at, &end, 10);
    stated.columns = strtoll(end, NULL, 10);
    return stated;
}

bool foreign_check_text(TextFile *file, bool selects, Stated *stated, Error *error)
{
    Stream stream;
    stream_open(file, &stream);
    bool is_armadillo = starts_with(stream.at, "ARMA_MAT_TXT_");
    *stated = is_armadillo ? read_armadillo_size(&stream) : (Stated){0};
    bool ok = stream_close(&stream, is_armadillo || check_opening(&stream, selects, stated, error),
                           error);
    file->skipped_lines += is_armadillo ? 2 : 0;
    return ok;
}
