/** Makes valid entities: it fills what is required and unset, and leaves the saving to persist. */
@NullMarked
package org.testgraph.internal.create;

import org.jspecify.annotations.NullMarked;
