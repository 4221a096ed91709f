/** EJBs that run a test's code in their own transaction and kind of persistence context. */
package org.testgraph.container.clerks;
