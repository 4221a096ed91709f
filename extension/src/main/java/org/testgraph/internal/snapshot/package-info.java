/**
 * Copies tables, compares them and puts them back, in plain JDBC. {@code Diff} reads the
 * differences as entities.
 */
@NullMarked
package org.testgraph.internal.snapshot;

import org.jspecify.annotations.NullMarked;
