package org.testgraph.random;

import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What the generated entities have in common. */
public final class Customs {
  /** The callbacks that have run. */
  public static final List<String> HEARD = new ArrayList<>();

  private Customs() {}

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Features {
    String[] value();
  }

  public static final class PairId implements Serializable {
    private static final long serialVersionUID = 1L;
    long id;
    String part;

    @Override
    public boolean equals(Object other) {
      return other instanceof PairId pair && id == pair.id && Objects.equals(part, pair.part);
    }

    @Override
    public int hashCode() {
      return Objects.hash(id, part);
    }
  }
}
