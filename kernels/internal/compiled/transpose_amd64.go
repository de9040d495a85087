package compiled

func init() { TransposeAVX2 = transposeAVX2 }

//go:noescape
func transposeAVX2(to, from *Block)
