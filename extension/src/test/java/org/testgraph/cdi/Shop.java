package org.testgraph.cdi;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.Stream;

/** The entities of the units in the folders of descriptors beside this class. */
final class Shop {
  private Shop() {}

  @Entity(name = "Customer")
  static class Customer {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Invoice")
  static class Invoice {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Customer customer;
  }

  /**
   * Puts the {@code META-INF/persistence.xml} of each folder in a comma-separated list on the
   * context class path, and returns the way back.
   */
  static Runnable useUnits(String folders) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    URL[] path =
        Stream.of(folders.split(","))
            .map(folder -> Shop.class.getResource(folder + "/"))
            .toArray(URL[]::new);
    thread.setContextClassLoader(new URLClassLoader(path, before));
    return () -> thread.setContextClassLoader(before);
  }

  /** The committed customers and invoices of a unit. */
  static int rows(String unit) {
    try (Connection connection = DriverManager.getConnection("jdbc:derby:memory:" + unit);
        Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT COUNT(*) FROM (SELECT id FROM Customer UNION ALL SELECT id FROM"
                    + " Invoice) t")) {
      result.next();
      return result.getInt(1);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
