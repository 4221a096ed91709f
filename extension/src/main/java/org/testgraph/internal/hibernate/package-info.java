/**
 * The only code that knows Hibernate. Calls come in through {@code HibernateOrm} and {@code
 * UnitIntegrator}.
 */
@NullMarked
package org.testgraph.internal.hibernate;

import org.jspecify.annotations.NullMarked;
