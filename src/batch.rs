//! Heights and zeros of many elements at once.
