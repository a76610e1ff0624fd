/* The memory image of an app or worker. The watch loads it anywhere in RAM, so it is linked at 0 and relocated.
   There is no MEMORY region: the build checks sizes itself, to say by how much an app is too big. */
ENTRY(main)

SECTIONS
{
  .header 0 : { KEEP(*(.pbl_header)) }

  /* The firmware reads the build id from the first word after the 130-byte header. */
  .note.gnu.build-id : { KEEP(*(.pbl_build_id)) }

  .text : {
    KEEP(*(.text.pbl_dispatch))
    *(.text .text.*)
    *(.rodata .rodata.*)
    . = ALIGN(4);
  }
  .data : { *(.data .data.*) . = ALIGN(4); }
  .got : { *(.got) }
  .got.plt : { *(.got.plt) }
  .bss : { *(.bss .bss.*) *(COMMON) }

  /* Nothing on the watch unwinds the stack. */
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.* .eh_frame) }
}
