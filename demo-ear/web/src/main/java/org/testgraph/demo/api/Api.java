package org.testgraph.demo.api;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Mounts the resources. */
@ApplicationPath("api")
public class Api extends Application {
  static final String JSON = "application/json;charset=UTF-8";
}
