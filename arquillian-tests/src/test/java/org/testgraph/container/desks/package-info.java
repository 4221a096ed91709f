/** The beans of an EAR's EJB jars. Each saves a note with the text that it is given. */
package org.testgraph.container.desks;
