// Arquillian reports a test as passed if the server cannot load its class, so ask the server.
def log = new File(basedir, 'target/glassfish7/glassfish/domains/domain1/logs/server.log').text
assert (log =~ /Revenue: (\d+)/).collect { it[1] }.sort() == ['10', '20', '30']
