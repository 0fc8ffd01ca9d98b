#include "board.h"

#include "dma.h"

/* NOLINTNEXTLINE: the processor's registers are at fixed addresses */
#define REGISTER(address) (*(volatile uint32_t *)(address))
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)
#define TIMER_CONTROL REGISTER(0xE000E010)
#define TIMER_RELOAD REGISTER(0xE000E014)

/* Arm's semihosting calls, and their reasons to stop. */
enum { WRITE_STRING = 0x04, STOP = 0x18, STOPPED_WELL = 0x20026, STOPPED_BADLY = 0x20023 };

extern uint32_t bss_start[], bss_end[], stack_top[];

static void ask_host(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void print(const char *text)
{
    ask_host(WRITE_STRING, (uintptr_t)text);
}

static void print_number(uint32_t number)
{
    if (number >= 10)
        print_number(number / 10);
    print((char[]){(char)('0' + number % 10), '\0'});
}

void board_report(const char *label, uint64_t number)
{
    print(label);
    print_number((uint32_t)number);
    print("\n");
}

void board_start_timer(uint32_t cycles)
{
    enum { ENABLED = 1, INTERRUPTS = 2, PROCESSOR_CLOCK = 4 };
    TIMER_RELOAD = cycles - 1;
    TIMER_CONTROL = ENABLED | INTERRUPTS | PROCESSOR_CLOCK;
}

uint32_t board_measure_stack(void (*function)(void))
{
    enum { PAINTED_WORDS = 8192, PAINT = 0x5A5A5A5A };
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= PAINTED_WORDS; i++)
        top[-i] = PAINT;
    function();
    int used = PAINTED_WORDS;
    while (top[-used] == PAINT)
        used--;
    return (uint32_t)used * sizeof *top;
}

static void fault(void)
{
    print("fault\n");
    ask_host(STOP, STOPPED_BADLY);
}

void board_reset(void)
{
    enum { FLOATING_POINT = 0xF << 20 };
    COPROCESSOR_ACCESS |= FLOATING_POINT;
    __asm__ volatile("dsb; isb" ::: "memory");
    __builtin_memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    ask_host(STOP, main() == 0 ? STOPPED_WELL : STOPPED_BADLY);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handler[15])(void);
} vectors = {stack_top, {board_reset, fault, fault, fault, fault, fault, [14] = dma_interrupt}};
