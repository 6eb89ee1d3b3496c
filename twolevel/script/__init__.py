"""The script language of foma and xfst: running, tracing and checking scripts."""
