"""From files to rows of mathematics: tokens, macros, environments and equation numbers."""
