package org.testgraph.container.apps;

import jakarta.enterprise.inject.spi.CDI;
import java.sql.SQLSyntaxErrorException;
import javax.naming.InitialContext;
import org.testgraph.EntityPersister;
import org.testgraph.container.Sql;

/** The calls that each WAR of an EAR answers. Any other call names an EJB. */
public abstract class ModuleProbe extends Probe {
  private static final long serialVersionUID = 1L;

  protected abstract EntityPersister persister();

  private static Library library() {
    return CDI.current().select(Library.class).get();
  }

  private static Note saveOutside(EntityPersister persister, String text) throws Exception {
    return Threads.outsideTheApplication(() -> persister.reload(persister.persist(new Note(text))));
  }

  /** A database whose unit was never opened has no table. */
  private static String notes(String database) {
    try {
      return String.join(" ", Sql.rows(database, "SELECT text FROM Note"));
    } catch (IllegalStateException e) {
      if (e.getCause() instanceof SQLSyntaxErrorException) {
        return "";
      }
      throw e;
    }
  }

  @Override
  @SuppressWarnings("BanJNDI") // an EJB of the test's own deployment
  protected Object run(String call, String text) throws Exception {
    return switch (call) {
      case "save" -> persister().persist(new Note(text));
      case "saveOutside" -> saveOutside(persister(), text);
      case "librarySave" -> library().persister().persist(new Note(text));
      case "librarySaveOutside" -> saveOutside(library().persister(), text);
      case "libraryLend" -> library().lend(text);
      case "libraryTakeBack" -> library().takeBack();
      case "notes" -> notes(text);
      default -> {
        InitialContext.<Desk>doLookup("java:app/" + call).save(text);
        yield "saved";
      }
    };
  }
}
