ALTER TABLE invoice ALTER COLUMN customerId SET NOT NULL;
ALTER TABLE invoice ADD FOREIGN KEY (customerId) REFERENCES customer (id);
ALTER TABLE line ALTER COLUMN invoice_id SET NOT NULL;
ALTER TABLE line ALTER COLUMN article SET NOT NULL;
CREATE TABLE reminder (invoice BIGINT NOT NULL, CONSTRAINT reminder_invoice FOREIGN KEY (invoice) REFERENCES invoice (id));
