"""The script language of foma and xfst: its statements, commands and files."""
