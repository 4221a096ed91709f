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

/**
 * The entities of the units in {@code one} and {@code two}, the folders of descriptors beside this
 * class.
 */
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
   * Puts a folder's {@code META-INF/persistence.xml} on the context class path, and returns the way
   * back.
   */
  static Runnable useUnits(String folder) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(
        new URLClassLoader(new URL[] {Shop.class.getResource(folder + "/")}, before));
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
