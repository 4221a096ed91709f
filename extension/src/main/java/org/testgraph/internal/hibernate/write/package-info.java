/** Runs {@code Changes} around a flush, and listens to deletes and flushes for the hook. */
@NullMarked
package org.testgraph.internal.hibernate.write;

import org.jspecify.annotations.NullMarked;
