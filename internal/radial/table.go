package radial

import "fmt"

// Table is the profile as tab-separated text, with a header.
func (s Solution) Table() []byte {
	table := []byte("x\tf\trho\tenergy_density\tchi_re\tchi_im\tphi_re\tphi_im\tmode_chi_re\tmode_chi_im\tmode_phi_re\tmode_phi_im\tmode_a\n")
	for _, p := range s.Profile {
		table = fmt.Appendf(table, "%v\t%v\t%v\t%v", p.X, p.F(), p.Rho(), p.Density)
		for _, z := range []complex128{p.Chi, p.Phi, p.ModeChi, p.ModePhi} {
			table = fmt.Appendf(table, "\t%v\t%v", real(z), imag(z))
		}
		table = fmt.Appendf(table, "\t%v\n", p.ModeA)
	}
	return table
}
