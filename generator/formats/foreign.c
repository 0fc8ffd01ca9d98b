#include "formats/foreign.h"

#include "base/files.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *mark, *name, *remedy;
} Foreign;

static const char unpack[] = "decompress it first", save[] = "export the matrix as .npy or CSV",
                  genotypes[] = "give a .bed, as `plink2 --make-bed` writes it",
                  packed[] = "give the .grm.bin, which `--make-grm-bin` writes";

static const Foreign signatures[] = {
    {"PK\3\4", "a zip archive, such as .npz or .xlsx", save},
    {"\x1F\x8B", "compressed with gzip twice over, or damaged", unpack},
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
    {"\x6C\x1B\x01", "a PLINK .bed file of genotypes",
     "give it by that name, beside its .bim and .fam, and without --dtype"},
    {"\x6C\x1B\x10", "a PLINK .pgen file of genotypes", genotypes},
};

static const Foreign endings[] = {
    {".grm.N.bin", "GCTA's packed triangle of counts", packed},
    {".grm.sp", "GCTA's sparse list of relationships", packed},
    {".grm", "GCTA's list of relationships, a pair on each line", packed},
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

/* PLINK's tables. Where `dropped` is null, the user must say what to leave out. */
static const struct {
    const char *header, *dropped;
    int64_t label_columns;
    IdListKind samples;
} labelled[] = {
    {"FID IID PAT MAT SEX PHENOTYPE", "1-6", 6, LIST_OF_PEDIGREE},
    {"FID IID ", "1-2", 2, LIST_OF_IDS},
    {"#FID IID ", "1-2", 2, LIST_OF_IDS},
    {"#IID ", "1", 1, LIST_OF_IDS},
    {"CHR SNP (C)M POS COUNTED ALT", NULL, 6, LIST_OF_VARIANTS},
};

static const Foreign turned_genotypes = {
    NULL, "PLINK's .traw text, whose first columns are no genotypes", "give --drop 1-6"};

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

bool foreign_check_binary(const char *path, const char *start, bool named_raw, Error *error)
{
    enum { LONG_SIGNATURE = 6 };
    for (const Foreign *it = signatures; it < signatures + COUNT_OF(signatures); it++)
        if (starts_with(start, it->mark) && (!named_raw || strlen(it->mark) >= LONG_SIGNATURE))
            return refuse(path, it, error);
    for (const Foreign *it = endings; it < endings + COUNT_OF(endings); it++)
        if (path_ends_with(path, path_without_gzip(path), it->mark))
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

/* Like starts_with, for a header that may have quotes and commas. */
static bool has_columns(const char *text, const char *mark)
{
    for (; *mark; mark++, text++) {
        text += *text == '"';
        if (*text != *mark && !(*mark == ' ' && (*text == '\t' || *text == ',')))
            return false;
    }
    return true;
}

static bool check_opening(Stream *stream, bool selects, Stated *stated, Error *error)
{
    const char *start = stream->at + strspn(stream->at, " \t\n");
    for (const Foreign *it = openings; it < openings + COUNT_OF(openings); it++)
        if (starts_with(start, it->mark))
            return refuse(stream->file->path, it, error);
    for (size_t i = 0; i < COUNT_OF(labelled); i++) {
        if (!has_columns(start, labelled[i].header))
            continue;
        *stated = (Stated){.label_columns = labelled[i].label_columns,
                           .dropped = labelled[i].dropped,
                           .samples = labelled[i].samples};
        return selects || stated->dropped || refuse(stream->file->path, &turned_genotypes, error);
    }
    const size_t quotes = *start == '"';
    const char *after =
        starts_with(start + quotes, NAMES_MARK) ? start + quotes + strlen(NAMES_MARK) : NULL;
    if (after && (!quotes || *after++ == '"') && *after && strchr(",;\t", *after))
        stated->marked_delimiter = *after;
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
