/**
 * Spring's transactions, beans and tests. Nothing here is loaded unless the application has Spring.
 */
@NullMarked
package org.testgraph.internal.spring;

import org.jspecify.annotations.NullMarked;
