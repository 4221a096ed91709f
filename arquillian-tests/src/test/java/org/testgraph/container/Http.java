package org.testgraph.container;

import jakarta.json.Json;
import jakarta.json.JsonStructure;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.testgraph.demo.server.LoopbackDomain;

/** A client of the demo on the tests' own server. */
final class Http {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Http() {}

  record Answer(int status, String type, String body) {
    JsonStructure json() {
      return Json.createReader(new StringReader(body)).read();
    }

    /** The value at a JSON pointer, as JSON text. */
    String at(String pointer) {
      return json().getValue(pointer).toString();
    }
  }

  static String demo() {
    return "http://"
        + LoopbackDomain.HOST
        + ":"
        + System.getProperty("glassfish.httpPort")
        + "/demo/";
  }

  static Answer get(String path) {
    return send("GET", path, "");
  }

  /** Sends JSON that is written with single quotes. */
  static Answer send(String method, String path, String json) {
    return send(
        method, path, "application/json", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
  }

  static Answer send(String method, String path, String type, byte[] body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(demo() + "api/" + path))
            .header("Content-Type", type)
            .method(
                method,
                body.length == 0
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    try {
      HttpResponse<String> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
      return new Answer(
          response.statusCode(),
          response.headers().firstValue("Content-Type").orElse(""),
          response.body());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
