/** An application's modules and descriptors, and the persistence units that each class sees. */
@NullMarked
package org.testgraph.internal.cdi.module;

import org.jspecify.annotations.NullMarked;
