set(GRAM_MEMORY 32KiB CACHE STRING "")
set(FACTOR_TARGETS "" CACHE STRING "")
if(FACTOR_TARGETS)
    set(targets TARGET ${FACTOR_TARGETS})
endif()

trigen_add_kernel(gram KERNEL syrk N 96 M any MEMORY ${GRAM_MEMORY} BETA 0)
trigen_add_kernel(designed KERNEL syrk N 96 M 96 S 9000 BLOCKS three.blocks EXACT_ORDER STANDALONE)
trigen_add_kernel(factor NAME chol KERNEL cholesky N 96 S 5000 THREADS 2 ${targets})
