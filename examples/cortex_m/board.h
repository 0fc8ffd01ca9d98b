/* Start-up, and a console through the debugger or emulator. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_reset(void);

/* Prints a line with the label and the number, which must be below 2³². */
void board_report(const char *label, uint64_t number);

/* Calls dma_interrupt every `cycles` cycles from now on. */
void board_start_timer(uint32_t cycles);

/* The bytes of stack that `function` takes, interrupts included. */
uint32_t board_measure_stack(void (*function)(void));

int main(void);

#endif
