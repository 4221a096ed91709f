/** The application's own beans that TestGraph uses: its producers and its set-up beans. */
@NullMarked
package org.testgraph.internal.cdi.bean;

import org.jspecify.annotations.NullMarked;
