/** The injected beans on Quarkus, which runs no portable extension. */
@NullMarked
package org.testgraph.internal.quarkus;

import org.jspecify.annotations.NullMarked;
