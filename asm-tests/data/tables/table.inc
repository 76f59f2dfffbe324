.data beside[]: u8 = file("bytes.bin")
