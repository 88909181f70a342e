#pragma once

// Debian's Clang searches /usr/include for any target, and would find the host's.
inline int backtrace(void** /*frames*/, int /*size*/) { return 0; }
