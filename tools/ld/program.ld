/* Joins the files of one kernel program (ld -r), and marks where its code and variables lie. */
SECTIONS
{
    .program_text : {
        program_text_start = .;
        *(.text .text.*)
        program_text_end = .;
    }
    .program_data : {
        program_data_start = .;
        *(.data .data.* .bss .bss.* COMMON)
        . = ALIGN(4);
        program_data_end = .;
    }
    /* gcc's instrumentation adds a constructor that the explorer has no use for. */
    /DISCARD/ : { *(.init_array* .ctors*) }
}
