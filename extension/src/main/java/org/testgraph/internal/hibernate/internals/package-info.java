/**
 * The one door to Hibernate's action queue, callback registry, entry states and private fields. A
 * port to another major version starts here.
 */
@NullMarked
package org.testgraph.internal.hibernate.internals;

import org.jspecify.annotations.NullMarked;
