package org.testgraph.demo.api;

import jakarta.json.Json;
import jakarta.json.JsonObjectBuilder;
import jakarta.persistence.OptimisticLockException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.sql.SQLException;
import org.testgraph.demo.ejb.ForeignEmailException;
import org.testgraph.demo.ejb.NoSuchRowException;
import org.testgraph.demo.ejb.StaleConfigException;

/** Answers every failure with a problem body (RFC 9457), and never with a stack trace. */
@Provider
public class ProblemMapper implements ExceptionMapper<Exception> {

  @Override
  public Response toResponse(Exception exception) {
    Problem problem = problem(exception);
    JsonObjectBuilder body =
        Json.createObjectBuilder()
            .add("title", Response.Status.fromStatusCode(problem.status).getReasonPhrase())
            .add("status", problem.status)
            .add("detail", String.valueOf(problem.getMessage()));
    if (problem.field != null) {
      body.add("field", problem.field);
    }
    Response.ResponseBuilder response =
        exception instanceof WebApplicationException known
            ? Response.fromResponse(known.getResponse())
            : Response.status(problem.status);
    return response
        .type("application/problem+json;charset=UTF-8")
        .entity(body.build().toString())
        .build();
  }

  private static Problem problem(Exception exception) {
    for (Throwable cause = exception; cause != null; cause = cause.getCause()) {
      if (cause instanceof Problem problem) {
        return problem;
      } else if (cause instanceof NoSuchRowException) {
        return new Problem(404, null, String.valueOf(cause.getMessage()));
      } else if (cause instanceof StaleConfigException) {
        return new Problem(409, "version", String.valueOf(cause.getMessage()));
      } else if (cause instanceof ForeignEmailException foreign) {
        return Problem.inField(
            "emails[" + foreign.position() + "].id", String.valueOf(cause.getMessage()));
      } else if (cause instanceof WebApplicationException http) {
        return new Problem(
            http.getResponse().getStatus(),
            null,
            "This API has no such address, method or media type. It has /parents, /children,"
                + " /configs and /emails, in JSON.");
      } else if (cause instanceof jakarta.ws.rs.ProcessingException) {
        return new Problem(
            400,
            null,
            "A header of the request cannot be read. Correct it and send the request again.");
      } else if (cause instanceof OptimisticLockException || lostARace(cause)) {
        return new Problem(
            409,
            null,
            "Another request changed the same rows at the same time, so nothing was saved. Send the"
                + " request again.");
      }
    }
    System.getLogger(ProblemMapper.class.getName())
        .log(System.Logger.Level.ERROR, "A request failed", exception);
    return new Problem(
        500, null, "The demo failed, and nothing was saved. The server's log has the cause.");
  }

  /** The SQL states of a deadlock or lock timeout, and of a violated foreign key. */
  private static boolean lostARace(Throwable cause) {
    return cause instanceof SQLException sql
        && String.valueOf(sql.getSQLState()).matches("40.*|23503");
  }
}
