# Writes FILES into OUTPUT as a C table, so that trigen needs no data folder.
# Run as: cmake -DOUTPUT=... -DFILES=... -P embed.cmake
set(arrays "")
set(table "")
set(index 0)
foreach(path IN LISTS FILES)
    file(READ "${path}" hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
    # A template goes by its path under templates/, and a file of the runtime by its name.
    string(REGEX REPLACE "^.*/(templates|runtime/[a-z]+)/" "" name "${path}")
    string(APPEND arrays "static const unsigned char file_${index}[] = {${bytes}0};\n")
    string(APPEND table "    {\"${name}\", (const char *)file_${index}},\n")
    math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"emit/embedded.h\"\n${arrays}"
     "const Embedded embedded_files[] = {\n${table}    {0, 0}};\n")
