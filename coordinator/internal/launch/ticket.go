package launch

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

const (
	ticketFormat = "sphaleron join file"
	// ticketLimit is far more than a ticket's size, and spares reading a wrong file whole.
	ticketLimit = 64 << 10
	// runName is the name in every run's certificate. It is the key that differs.
	runName = "run.sphaleron.invalid"
)

var errNotTicket = errors.New("it is not a join file")

// ticket is the content of a join file. All processes of a run show the same
// self-signed certificate, and trust no other.
type ticket struct {
	Format      string        `json:"format"`
	Address     string        `json:"address"`
	Timeout     time.Duration `json:"timeout_nanoseconds"`
	Certificate []byte        `json:"certificate"`
	Seed        []byte        `json:"ed25519_seed"`
}

func newTicket(address string, timeout time.Duration) (ticket, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return ticket{}, err
	}
	// The key lives as long as the run, so the dates need not depend on any host's clock.
	template := &x509.Certificate{
		DNSNames:    []string{runName},
		NotBefore:   time.Unix(0, 0),
		NotAfter:    time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	template.Subject.CommonName = runName
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	return ticket{ticketFormat, address, timeout, certificate, private.Seed()}, err
}

// security is the TLS configuration for both ends of every connection.
func (t ticket) security() (*tls.Config, error) {
	certificate, err := x509.ParseCertificate(t.Certificate)
	if err != nil || len(t.Seed) != ed25519.SeedSize {
		return nil, errors.New("its credentials are damaged")
	}
	key := ed25519.NewKeyFromSeed(t.Seed)
	if !key.Public().(ed25519.PublicKey).Equal(certificate.PublicKey) {
		return nil, errors.New("its credentials are damaged: the key does not fit the certificate")
	}
	trusted := x509.NewCertPool()
	trusted.AddCert(certificate)
	return &tls.Config{
		MinVersion:                  tls.VersionTLS13,
		Certificates:                []tls.Certificate{{Certificate: [][]byte{t.Certificate}, PrivateKey: key}},
		RootCAs:                     trusted,
		ClientCAs:                   trusted,
		ClientAuth:                  tls.RequireAndVerifyClientCert,
		ServerName:                  runName,
		NextProtos:                  []string{"h2"},
		SessionTicketsDisabled:      true,
		DynamicRecordSizingDisabled: true,
	}, nil
}

func (t ticket) sameRun(other ticket) bool { return bytes.Equal(t.Certificate, other.Certificate) }

func readTicket(path string) (ticket, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return ticket{}, errNotTicket
	}
	file, err := os.Open(path)
	if err != nil {
		return ticket{}, err
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, ticketLimit))
	if err != nil {
		return ticket{}, err
	}
	var t ticket
	if json.Unmarshal(content, &t) != nil || t.Format != ticketFormat {
		return ticket{}, errNotTicket
	}
	return t, nil
}

// draftTicket makes the file that will become path, for its owner's eyes only. That may
// replace an earlier join file or an empty file, as mktemp leaves, but nothing else.
func draftTicket(path string) (*os.File, error) {
	if _, err := readTicket(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		if info, statErr := os.Stat(path); statErr != nil || !info.Mode().IsRegular() || info.Size() > 0 {
			return nil, fmt.Errorf("something else is there (%w)", err)
		}
	}
	return os.CreateTemp(filepath.Dir(path), ".join-*")
}

// write puts the ticket at path in one step.
func (t ticket) write(path string) error {
	file, err := draftTicket(path)
	if err != nil {
		return err
	}
	if err = errors.Join(json.NewEncoder(file).Encode(t), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

// remove deletes the ticket's file, unless a later run has taken it over.
func (t ticket) remove(path string) error {
	if current, err := readTicket(path); err != nil || !current.sameRun(t) {
		return nil
	}
	return os.Remove(path)
}
