/** Makes up basic values that fit a column and its constraints. It knows no rows. */
@NullMarked
package org.testgraph.internal.create.value;

import org.jspecify.annotations.NullMarked;
