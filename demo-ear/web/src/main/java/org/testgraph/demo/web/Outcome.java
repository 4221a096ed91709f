package org.testgraph.demo.web;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an action came to, with the Java behind it. */
public final class Outcome implements Serializable {
  private static final long serialVersionUID = 1L;

  private final boolean failed;
  private final String summary;
  private final String detail;
  private final String code;

  private Outcome(boolean failed, String summary, String detail, String code) {
    this.failed = failed;
    this.summary = summary;
    this.detail = detail;
    this.code = code;
  }

  static Outcome done(String summary, String code) {
    return new Outcome(false, summary, "", code);
  }

  static Outcome note(String summary, String detail) {
    return new Outcome(false, summary, detail, "");
  }

  static Outcome refused(@Nullable String reason) {
    return new Outcome(true, String.valueOf(reason), "", "");
  }

  static Outcome ofPlainJpa(Optional<String> error, String code) {
    return error
        .map(
            message -> new Outcome(true, "Plain JPA fails, and nothing is changed.", message, code))
        .orElseGet(
            () ->
                done(
                    "With no children, plain JPA manages too. The attempt was rolled back.", code));
  }

  static String count(long number, String one, String many) {
    return number + " " + (number == 1 ? one : many);
  }

  public boolean isFailed() {
    return failed;
  }

  public String getSummary() {
    return summary;
  }

  public String getDetail() {
    return detail;
  }

  public String getCode() {
    return code;
  }
}
