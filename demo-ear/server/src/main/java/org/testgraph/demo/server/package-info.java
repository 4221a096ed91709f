/** Starts GlassFish and Payara so that they listen on loopback only. */
@NullMarked
package org.testgraph.demo.server;

import org.jspecify.annotations.NullMarked;
