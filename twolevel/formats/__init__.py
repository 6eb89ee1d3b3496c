"""Other tools' formats, a module each: text or bytes in and a `Network` out, and back."""
