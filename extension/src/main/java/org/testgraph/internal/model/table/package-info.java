/** The tables, columns and keys that entities are stored in, as plain data. */
@NullMarked
package org.testgraph.internal.model.table;

import org.jspecify.annotations.NullMarked;
