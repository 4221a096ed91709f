/**
 * Reads and writes rows in sets, with plain SQL, for any provider. It asks the provider just for a
 * {@code Database}.
 */
@NullMarked
package org.testgraph.internal.sql;

import org.jspecify.annotations.NullMarked;
