/**
 * What all hosts do alike: they close injected fixtures, order set-up beans, and read the fields of
 * a test. Nothing here names a host.
 */
@NullMarked
package org.testgraph.internal.host;

import org.jspecify.annotations.NullMarked;
