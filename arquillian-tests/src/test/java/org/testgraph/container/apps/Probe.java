package org.testgraph.container.apps;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** A servlet that makes the call in its query, and answers with the result or the failure. */
public abstract class Probe extends HttpServlet {
  private static final long serialVersionUID = 1L;

  protected abstract Object run(String call, String text) throws Exception;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try {
      response.getWriter().print(run(request.getParameter("call"), request.getParameter("text")));
    } catch (Exception failure) {
      response.setStatus(HttpServletResponse.SC_CONFLICT);
      for (Throwable each = failure; each != null; each = each.getCause()) {
        response.getWriter().println(each);
      }
    }
  }
}
