/* Start-up, and a console through the debugger or emulator. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_reset(void);
void board_print(const char *text);
void board_print_number(uint32_t number);

/* Calls dma_interrupt every `cycles` cycles from now on. */
void board_start_timer(uint32_t cycles);

/* The bytes of stack that `function` takes, interrupts included. */
uint32_t board_measure_stack(void (*function)(void));

int main(void);

#endif
