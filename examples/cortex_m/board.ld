/* Arm's MPS2 with the AN386 image. A part of its RAM plays the scratchpad. The loader places .data
 * where it runs, so there is nothing to copy at reset. */
MEMORY {
    CODE (rx)       : ORIGIN = 0x00000000, LENGTH = 256K
    SCRATCHPAD (rw) : ORIGIN = 0x20000000, LENGTH = 16K
    RAM (rw)        : ORIGIN = 0x20100000, LENGTH = 1M
}

ENTRY(board_reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .scratchpad (NOLOAD) : { *(.scratchpad) } > SCRATCHPAD
    .data : { *(.data*) } > RAM
    .bss (NOLOAD) : { . = ALIGN(4); bss_start = .; *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
