//! Runs the examples of the library manual as tests.

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Library;
