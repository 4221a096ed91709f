/**
 * Reads and changes attributes as Hibernate would, in plain and enhanced objects and behind
 * proxies.
 */
@NullMarked
package org.testgraph.internal.hibernate.attribute;

import org.jspecify.annotations.NullMarked;
