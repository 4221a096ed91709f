/** The rules for reading a mapping that hold for every provider. A provider supplies the facts. */
@NullMarked
package org.testgraph.internal.mapping;

import org.jspecify.annotations.NullMarked;
