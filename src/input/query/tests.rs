//! Tests of the query parser.
