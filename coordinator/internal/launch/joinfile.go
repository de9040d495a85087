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
	joinFileFormat = "sphaleron join file"
	// joinFileLimit is far more than the size of a join file. It avoids reading all of a large file that was named by mistake.
	joinFileLimit = 64 << 10
	// runName is the name in every run's certificate. Runs differ only in their keys.
	runName = "run.sphaleron.invalid"
)

var errNotJoinFile = errors.New("it is not a join file")

// joinInfo is the content of a join file. All processes of a run show the same
// self-signed certificate, and trust no other.
type joinInfo struct {
	Format      string        `json:"format"`
	Address     string        `json:"address"`
	Timeout     time.Duration `json:"timeout_nanoseconds"`
	Certificate []byte        `json:"certificate"`
	Seed        []byte        `json:"ed25519_seed"`
}

func newJoinInfo(address string, timeout time.Duration) (joinInfo, error) {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		return joinInfo{}, err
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
	return joinInfo{joinFileFormat, address, timeout, certificate, private.Seed()}, err
}

// tlsConfig is the TLS configuration for both ends of every connection.
func (j joinInfo) tlsConfig() (*tls.Config, error) {
	certificate, err := x509.ParseCertificate(j.Certificate)
	if err != nil || len(j.Seed) != ed25519.SeedSize {
		return nil, errors.New("its credentials are damaged")
	}
	key := ed25519.NewKeyFromSeed(j.Seed)
	if !key.Public().(ed25519.PublicKey).Equal(certificate.PublicKey) {
		return nil, errors.New("its credentials are damaged: the key does not fit the certificate")
	}
	trusted := x509.NewCertPool()
	trusted.AddCert(certificate)
	return &tls.Config{
		MinVersion:                  tls.VersionTLS13,
		Certificates:                []tls.Certificate{{Certificate: [][]byte{j.Certificate}, PrivateKey: key}},
		RootCAs:                     trusted,
		ClientCAs:                   trusted,
		ClientAuth:                  tls.RequireAndVerifyClientCert,
		ServerName:                  runName,
		NextProtos:                  []string{"h2"},
		SessionTicketsDisabled:      true,
		DynamicRecordSizingDisabled: true,
	}, nil
}

func (j joinInfo) sameRun(other joinInfo) bool { return bytes.Equal(j.Certificate, other.Certificate) }

func readJoinFile(path string) (joinInfo, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return joinInfo{}, errNotJoinFile
	}
	file, err := os.Open(path)
	if err != nil {
		return joinInfo{}, err
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, joinFileLimit))
	if err != nil {
		return joinInfo{}, err
	}
	var j joinInfo
	if json.Unmarshal(content, &j) != nil || j.Format != joinFileFormat {
		return joinInfo{}, errNotJoinFile
	}
	return j, nil
}

// createTempJoinFile creates the file that will be renamed to path, readable only by its owner. It fails if
// path holds anything but an earlier join file or an empty file, such as mktemp leaves.
func createTempJoinFile(path string) (*os.File, error) {
	if _, err := readJoinFile(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		if info, statErr := os.Stat(path); statErr != nil || !info.Mode().IsRegular() || info.Size() > 0 {
			return nil, fmt.Errorf("something else is there (%w)", err)
		}
	}
	return os.CreateTemp(filepath.Dir(path), ".join-*")
}

// write replaces the file at path atomically.
func (j joinInfo) write(path string) error {
	file, err := createTempJoinFile(path)
	if err != nil {
		return err
	}
	err = errors.Join(json.NewEncoder(file).Encode(j), file.Close())
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

// remove deletes the join file, unless a later run has overwritten it.
func (j joinInfo) remove(path string) error {
	if current, err := readJoinFile(path); err != nil || !current.sameRun(j) {
		return nil
	}
	return os.Remove(path)
}
