# Writes the man page from the program's own help, so that the two cannot differ.
# Run as: cmake -DTRIGEN=... -DVERSION=... -DOUTPUT=... -P man.cmake
execute_process(COMMAND "${TRIGEN}" --help OUTPUT_VARIABLE overview COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n  [a-z]+" names "${overview}")
set(COMMANDS "")
foreach(name IN LISTS names)
    string(STRIP "${name}" name)
    execute_process(COMMAND "${TRIGEN}" ${name} --help OUTPUT_VARIABLE help
                    COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "-" "\\-" help "${help}")
    string(REGEX REPLACE "^trigen ${name}: " ".SS ${name}\n" help "${help}")
    string(REGEX REPLACE "\n  ([^ \n]+( [A-Z]+)?) +" "\n.TP\n.B \\1\n" help "${help}")
    string(REPLACE "\n\n.TP" "\n.TP" help "${help}")
    string(REPLACE "\n\n" "\n.PP\n" help "${help}")
    string(APPEND COMMANDS "${help}")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)
configure_file("${CMAKE_CURRENT_LIST_DIR}/trigen.1.in" "${OUTPUT}" @ONLY)
file(TOUCH "${OUTPUT}")
