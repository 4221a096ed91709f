/** Entities, associations and rows as plain data, free of provider classes. */
@NullMarked
package org.testgraph.internal.model;

import org.jspecify.annotations.NullMarked;
