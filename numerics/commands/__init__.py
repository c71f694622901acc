"""The commands about arrays. `stepcheck.paper` lists them, and loads one only when it is asked for."""
