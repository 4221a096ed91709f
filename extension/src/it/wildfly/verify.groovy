// Arquillian reports a test as passed if the server cannot load its class, so ask the server.
def log = new File(basedir, 'target/wildfly-39.0.1.Final/standalone/log/server.log').text
assert log.contains('insert into Player')
