"""Tagging files of any size: `batches` cuts them up, and a `Job` turns each batch into output."""
