#include <boot_info.h>
#include <console.h>
#include <observe.h>
#include <report.h>
#include <serial.h>
#include <spinlock.h>
#include <stdio.h>
#include <vga.h>
#include <x86.h>

enum { MARK_START = 0x1e, MARK_END = 0x1f, DEBUG_EXIT_PORT = 0xf4 };

static spinlock_t lock;
static struct cpu *owner;
static int depth;
static bool in_warning;

void console_init(void)
{
    serial_init();
    vga_init();
}

void console_lock(void)
{
    interrupts_hold(OFF_FOR_CORE_LOCK);
    if (owner != this_cpu()) {
        /* With no limit, unlike core_lock: the owner may be waiting for a slow terminal. */
        while (spin_test_and_set(&lock))
            __asm__ volatile("pause");
        owner = this_cpu();
    }
    depth++;
}

void console_unlock(void)
{
    if (--depth > 0) {
        interrupts_release(OFF_FOR_CORE_LOCK);
        return;
    }
    owner = NULL;
    core_unlock(&lock);
}

static void to_serial(void *unused, const char *text, size_t length)
{
    (void)unused;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == MARK_START && boot.has_host)
            serial_put(MARK_START);
        serial_put(text[i]);
    }
}

static void to_screen(void *unused, const char *text, size_t length)
{
    (void)unused;
    for (size_t i = 0; i < length; i++)
        vga_put(text[i]);
}

static void to_both(void *unused, const char *text, size_t length)
{
    to_serial(unused, text, length);
    to_screen(unused, text, length);
}

static bool is_shown(const char *text, size_t length)
{
    if (report_in_progress() || in_warning)
        return true;
    observe_output();
    return explore_output(text, length);
}

void console_write(const char *text, size_t length)
{
    console_lock();
    if (is_shown(text, length))
        to_both(NULL, text, length);
    console_unlock();
}

int vcprintf(const char *format, va_list arguments)
{
    int length = 0;

    console_lock();
    if (is_shown(NULL, 0))
        length = format_to(to_both, NULL, format, arguments);
    console_unlock();
    return length;
}

int cprintf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    int length = vcprintf(format, arguments);
    va_end(arguments);
    return length;
}

int printf(const char *format, ...) __attribute__((alias("cprintf")));

void mark(const char *name, const char *format, ...)
{
    char start[48];
    va_list arguments;

    if (!boot.has_host)
        return;
    console_lock();
    serial_put(MARK_START);
    to_serial(NULL, start,
              snprintf(start, sizeof start, "{\"mark\":\"%s\"%s", name, format ? "," : ""));
    va_start(arguments, format);
    if (format)
        format_to(to_serial, NULL, format, arguments);
    va_end(arguments);
    serial_put('}');
    serial_put(MARK_END);
    console_unlock();
}

void console_begin_warning(void)
{
    console_lock();
    in_warning = true;
    mark("warning", NULL);
}

void console_end_warning(void)
{
    mark("warning_end", NULL);
    in_warning = false;
    console_unlock();
}

void mark_stand_in(const char *format, ...)
{
    va_list arguments;

    console_lock();
    va_start(arguments, format);
    format_to(boot.has_host ? to_screen : to_both, NULL, format, arguments);
    va_end(arguments);
    console_unlock();
}

const char *mark_quote(char *buffer, size_t size, const char *text)
{
    size_t length = 0;

    for (; *text && length + sizeof "\\u0000" <= size; text++) {
        if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            length += snprintf(buffer + length, size - length, "\\u%04x", *text);
        else
            buffer[length++] = *text;
    }
    buffer[length] = '\0';
    return buffer;
}

void power_off(void)
{
    console_lock();
    mark("off", NULL);
    outb(DEBUG_EXIT_PORT, 0);
    for (;;)
        __asm__ volatile("cli; hlt");
}
