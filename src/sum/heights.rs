//! How many elements reach each height.
