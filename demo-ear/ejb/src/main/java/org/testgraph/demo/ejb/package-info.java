/** The demo's stateless EJBs. Each gets its persister by injection, with no producer. */
@NullMarked
package org.testgraph.demo.ejb;

import org.jspecify.annotations.NullMarked;
