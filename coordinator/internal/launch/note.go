package launch

import (
	"crypto/sha256"
	"fmt"
	"runtime"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/sphaleron-lattice/sphaleron/internal/grpclink"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// protocolVersion must rise when messages change their meaning but not their form.
const protocolVersion = 1

// protocol names the wire contract. Any change to the .proto files changes it.
var protocol = sync.OnceValue(func() string {
	digest := sha256.New()
	for _, file := range []protoreflect.FileDescriptor{pb.File_proto_transport_proto, pb.File_proto_worker_proto} {
		// A generated descriptor always encodes.
		encoded, _ := proto.MarshalOptions{Deterministic: true}.Marshal(protodesc.ToFileDescriptorProto(file))
		digest.Write(encoded)
	}
	return fmt.Sprintf("%d.%x", protocolVersion, digest.Sum(nil)[:4])
})

func newHello() *pb.TeamNote_Hello {
	return &pb.TeamNote_Hello{Protocol: protocol(), Architecture: runtime.GOARCH, Host: workers.HostName()}
}

// checkHello says why the sender cannot work with this process, if it cannot.
func checkHello(hello *pb.TeamNote_Hello) error {
	if hello.GetProtocol() != protocol() {
		return fmt.Errorf("the worker speaks protocol %s and the coordinator %s: run the same build on every host", hello.GetProtocol(), protocol())
	}
	if hello.GetArchitecture() != runtime.GOARCH {
		return fmt.Errorf("the worker runs on %s and the coordinator on %s, which round differently: use hosts of one architecture", hello.GetArchitecture(), runtime.GOARCH)
	}
	return nil
}

// parcel is an encoded note, with the plane of its request or reply kept apart and uncopied.
type parcel struct{ head, plane []byte }

func (p parcel) sendOn(link *grpclink.Link) { link.Send(p.head, p.plane) }

func planeOf(note *pb.TeamNote) *[]byte {
	if request := note.GetRequest(); request != nil {
		return &request.Plane
	}
	if reply := note.GetReply(); reply != nil {
		return &reply.Plane
	}
	return new([]byte)
}

// pack borrows the note's plane for a moment, so nobody else may be reading the note.
func pack(note *pb.TeamNote) (parcel, error) {
	field := planeOf(note)
	plane := *field
	*field = nil
	head, err := proto.Marshal(note)
	*field = plane
	return parcel{head, plane}, err
}

func (p parcel) unpack() (*pb.TeamNote, error) {
	note := new(pb.TeamNote)
	if err := proto.Unmarshal(p.head, note); err != nil {
		return nil, err
	}
	*planeOf(note) = p.plane
	return note, nil
}

// packOwn packs a note of this package's making. Its strings are valid, so it cannot fail.
func packOwn(note *pb.TeamNote) parcel {
	p, _ := pack(note)
	return p
}

func validText(text string) string { return string([]rune(text)) }

func helloParcel(hello *pb.TeamNote_Hello) parcel {
	hello.Host = validText(hello.Host)
	return packOwn(&pb.TeamNote{Kind: &pb.TeamNote_Hello_{Hello: hello}})
}

func welcomeParcel(welcome *pb.TeamNote_Welcome) parcel {
	return packOwn(&pb.TeamNote{Kind: &pb.TeamNote_Welcome_{Welcome: welcome}})
}

func probeParcel() parcel { return packOwn(&pb.TeamNote{Kind: &pb.TeamNote_Probe{Probe: true}}) }

// goodbyeParcel ends a worker, cleanly if reason is nil.
func goodbyeParcel(reason error) parcel {
	goodbye := new(pb.TeamNote_Goodbye)
	if reason != nil {
		goodbye.Reason = validText(reason.Error())
	}
	return packOwn(&pb.TeamNote{Kind: &pb.TeamNote_Goodbye_{Goodbye: goodbye}})
}

func faultParcel(cause error, peer *int32) parcel {
	fault := &pb.TeamNote_Fault{Cause: validText(cause.Error()), Peer: peer}
	return packOwn(&pb.TeamNote{Kind: &pb.TeamNote_Fault_{Fault: fault}})
}

func requestParcel(request *pb.Request) (parcel, error) {
	return pack(&pb.TeamNote{Kind: &pb.TeamNote_Request{Request: request}})
}

// answer handles a request and packs the reply. As collective as the request.
func answer(handler workers.Handler, request *pb.Request) (parcel, error) {
	reply, err := handler.Handle(request)
	if err != nil {
		return parcel{}, err
	}
	return pack(&pb.TeamNote{Kind: &pb.TeamNote_Reply{Reply: reply}})
}

func receiveNote(link *grpclink.Link, planes *planeBuffer) (*pb.TeamNote, error) {
	head, plane, err := link.Receive(planes.take)
	if err != nil {
		return nil, err
	}
	return parcel{head, plane}.unpack()
}
