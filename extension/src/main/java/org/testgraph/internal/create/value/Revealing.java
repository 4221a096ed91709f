package org.testgraph.internal.create.value;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Date;
import org.testgraph.internal.model.Attribute;

/**
 * Gives a made-up value a fraction or a time of day. The usual values are whole numbers and
 * midnights, which come back unharmed from a column that is too coarse.
 */
public final class Revealing {
  private static final Duration TIME_OF_DAY = Duration.parse("PT13H14M15S");

  private Revealing() {}

  /** {@code mapped} has the limits that the mapping states, and not those of the real column. */
  @SuppressWarnings("JavaUtilDate") // as the application's attribute is one
  public static Object of(Attribute mapped, Object usual) {
    if (usual instanceof Double number) {
      return number + 0.5;
    }
    if (usual instanceof Float number) {
      return number + 0.5f;
    }
    if (usual instanceof BigDecimal number && mapped.limits().scale() > 0) {
      return number.add(BigDecimal.ONE.movePointLeft(mapped.limits().scale()));
    }
    if (usual instanceof Timestamp time) {
      return Timestamp.from(time.toInstant().plus(TIME_OF_DAY));
    }
    if (usual.getClass() == Date.class) {
      return new Date(((Date) usual).getTime() + TIME_OF_DAY.toMillis());
    }
    return usual instanceof Temporal time
            && time.isSupported(ChronoUnit.DAYS)
            && time.isSupported(ChronoUnit.SECONDS)
        ? time.plus(TIME_OF_DAY)
        : usual;
  }
}
