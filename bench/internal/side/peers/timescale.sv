// The timescale of every file after this one, as Toroid has it by default.
`timescale 1ns / 1ps
