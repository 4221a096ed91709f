/** Reads and writes rows in sets with plain SQL, through any provider's {@code Database}. */
@NullMarked
package org.testgraph.internal.sql;

import org.jspecify.annotations.NullMarked;
