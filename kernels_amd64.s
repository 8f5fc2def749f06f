//go:build !purego

#include "textflag.h"
