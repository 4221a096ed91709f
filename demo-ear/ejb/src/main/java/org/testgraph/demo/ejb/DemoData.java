package org.testgraph.demo.ejb;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.sql.DataSourceDefinition;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.inject.Inject;
import java.util.List;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;
import org.testgraph.demo.domain.Parent;

/** Defines the in-memory database, and seeds it at each deployment. */
@Singleton
@Startup
@DataSourceDefinition(
    name = "java:app/jdbc/demo",
    className = "org.apache.derby.jdbc.EmbeddedXADataSource",
    databaseName = "memory:testgraph-demo",
    properties = "createDatabase=create")
public class DemoData {
  @Inject @TestGraph EntityPersister persister;

  @PostConstruct
  void seed() {
    Parent oak = new Parent("Oak");
    oak.getChildren().addAll(List.of(new Child("Acorn"), new Child("Sapling")));
    Parent swan = new Parent("Swan");
    swan.getChildren().add(new Child("Cygnet"));
    Config alerts = new Config("Alerts");
    alerts
        .getEmails()
        .addAll(List.of(new Email("ops@example.org"), new Email("oncall@example.org")));
    persister.persistAll(List.of(oak, swan, alerts));
  }
}
