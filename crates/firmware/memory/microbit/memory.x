/* The key and its mark take the 64 KiB of flash after the code. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 192K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
