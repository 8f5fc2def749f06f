package source

// NPYMagic starts a .npy file.
const NPYMagic = "\x93NUMPY"

// ZipMagic starts a zip archive, such as a workbook or a .npz file.
const ZipMagic = "PK\x03\x04"
