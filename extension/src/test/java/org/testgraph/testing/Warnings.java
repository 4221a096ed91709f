package org.testgraph.testing;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Collects what TestGraph logs as warnings during a test. */
public final class Warnings implements BeforeEachCallback, AfterEachCallback {
  private final Logger logger = Logger.getLogger("org.testgraph");
  private final List<String> messages = new CopyOnWriteArrayList<>();

  @Override
  public void beforeEach(ExtensionContext context) {
    logger.setFilter(
        record -> {
          if (record.getLevel().equals(Level.WARNING)) {
            messages.add(
                new SimpleFormatter().formatMessage(record)
                    + Objects.toString(record.getThrown(), ""));
          }
          return false;
        });
  }

  @Override
  public void afterEach(ExtensionContext context) {
    logger.setFilter(null);
  }

  public List<String> all() {
    return messages;
  }
}
